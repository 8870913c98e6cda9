@exdate
Feature: AAA is taken over for cash
  A template with made-up figures. Replace them with the notice's own.
  Change (assumed) to (stated) only where the notice says so.

  Background:
    # Given JSE notice 001/2027
    Given the last day to trade is Tuesday 16 February 2027
    And the ex-date is Wednesday 17 February 2027
    And a close-out of AAA (assumed)
    And contracts are allocated member-then-client (assumed)
    And longs and shorts are allocated apart (assumed)
    And a house account is one more account of its member (assumed)
    And a tie may be broken any way (assumed)
    And several rows of one account are netted (assumed)
    And a position already in the new contract is added after rounding (assumed)
    And the number of shares in a contract is 100 (assumed)

  Scenario: The notice's example
    Given the positions at the last day to trade are:
      | member | client | contract        | position |
      | ABC    | C1     | 18MAR27 AAA CSH | 100      |
      | ABC    | C2     | 18MAR27 AAA CSH | -10      |
    Then the adjusted positions are:
      | member | client | contract        | position |
      | ABC    | C1     | 18MAR27 AAA CSH | 0        |
      | ABC    | C2     | 18MAR27 AAA CSH | 0        |

  Scenario: The dates agree
    Then the notice has no findings
