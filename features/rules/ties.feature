@exdate
Feature: Ties
  No notice breaks a tie of fractions. The books are made up.

  Background:
    Given the notice ford-2024
    And the factor applied is 1.5

  @assumed
  Scenario: By default the larger position wins, then the lower client code
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 1        |
      | ABC    | C2     | 18MAR24 FI CSH | 3        |
      | XYZ    | C1     | 18MAR24 FI CSH | 1        |
      | XYZ    | C2     | 18MAR24 FI CSH | 1        |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 1        |
      | ABC    | C2     | 18MAR24 FI CSH | 5        |
      | XYZ    | C1     | 18MAR24 FI CSH | 2        |
      | XYZ    | C2     | 18MAR24 FI CSH | 1        |
    And there is the finding tie

  @assumed
  Scenario: A tie broken another way is no break
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 1        |
      | ABC    | C2     | 18MAR24 FI CSH | 3        |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 2        |
      | ABC    | C2     | 18MAR24 FI CSH | 4        |
    Then the audit is clean
    And there is the finding tie

  @assumed
  Scenario: The member's total must still hold
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 1        |
      | ABC    | C2     | 18MAR24 FI CSH | 3        |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 2        |
      | ABC    | C2     | 18MAR24 FI CSH | 5        |
    Then the breaks are:
      | client | expected | booked |
      | C1     | 1        | 2      |

  @assumed
  Scenario: The setting for one fixed order
    Given a tie goes to the larger position, then the lower client code
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 1        |
      | ABC    | C2     | 18MAR24 FI CSH | 3        |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 2        |
      | ABC    | C2     | 18MAR24 FI CSH | 4        |
    Then the audit finds 2 breaks
