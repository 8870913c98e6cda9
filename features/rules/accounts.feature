@exdate
Feature: Accounts
  The books are made up.

  Background:
    Given the notice ford-2024
    And the factor applied is 1.04537205082

  @assumed
  Scenario: A house account is one more account of its member
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    |        | 18MAR24 FI CSH | 9        |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    |        | 18MAR24 FI CSH | 10       |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |

  @assumed
  Scenario: The setting for rounding it alone
    Given a house account is rounded alone
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    |        | 18MAR24 FI CSH | 9        |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    |        | 18MAR24 FI CSH | 9        |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |

  @assumed
  Scenario: Several rows of one account are netted first
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 20       |
      | ABC    | C1     | 18MAR24 FI CSH | -8       |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 13       |
    And there is the finding several-rows

  @assumed
  Scenario: The setting for refusing them
    Given several rows of one account are refused
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 20       |
      | ABC    | C1     | 18MAR24 FI CSH | -8       |
    Then the job is refused because "several rows"
