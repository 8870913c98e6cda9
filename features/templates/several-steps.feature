@exdate
Feature: AAA special dividend, then a consolidation
  A template with made-up figures. Replace them with the notice's own.
  Change (assumed) to (stated) only where the notice says so.

  Background:
    # Given JSE notice 001/2027
    Given the last day to trade is Tuesday 16 February 2027
    And the ex-date is Wednesday 17 February 2027
    # The steps are applied in order, and may be on different underlyings.
    And a special dividend on AAA (stated)
    And the special dividend is R20
    And the example's close is R120
    And prices are not rounded (assumed)
    And the factor is rounded to 6 places (assumed)
    And positions are multiplied by the rounded factor (assumed)
    And positions are rounded before the next step (assumed)
    And a consolidation of AAA, 1 new for every 2 old (assumed)
    And contracts are allocated member-then-client (assumed)
    And longs and shorts are allocated apart (assumed)
    And a house account is one more account of its member (assumed)
    And a tie may be broken any way (assumed)
    And several rows of one account are netted (assumed)
    And a position already in the new contract is added after rounding (assumed)
    And the number of shares in a contract is 100 (assumed)

  Scenario: The notice's example
    Given the example's close is used
    And the positions at the last day to trade are:
      | member | client | contract        | position |
      | ABC    | C1     | 18MAR27 AAA CSH | 100      |
      | ABC    | C2     | 18MAR27 AAA CSH | -9       |
    Then the adjusted positions are:
      | member | client | contract        | position |
      | ABC    | C1     | 18MAR27 AAA CSH | 60       |
      | ABC    | C2     | 18MAR27 AAA CSH | -6       |
    And the factor is 1.200000 in step 1
    And the factor is 0.5 in step 2

  Scenario: The dates agree
    Then the notice has no findings
