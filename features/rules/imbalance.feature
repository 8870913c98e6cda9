@exdate
Feature: Market imbalance
  The books are made up.

  Background:
    Given the notice ford-2024
    And the factor applied is 1.04537205082

  @assumed
  Scenario: Member rounding can leave longs unequal to shorts, which is no break
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 9        |
      | DEF    | C1     | 18MAR24 FI CSH | 9        |
      | XYZ    | C1     | 18MAR24 FI CSH | -18      |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 9        |
      | DEF    | C1     | 18MAR24 FI CSH | 9        |
      | XYZ    | C1     | 18MAR24 FI CSH | -19      |
    Then the audit is clean
    And there is the finding imbalance
