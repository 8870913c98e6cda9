@exdate
Feature: The ex-date's trades
  The books are made up.

  Background:
    Given the notice ford-2024
    And the factor applied is 1.04537205082

  @assumed
  Scenario: They are added after the adjustment
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 100      |
    And the ex-date's trades are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | -40      |
      | ABC    | C2     | 18MAR24 FI CSH | 7        |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 65       |
      | ABC    | C2     | 18MAR24 FI CSH | 7        |
    Then the audit is clean
