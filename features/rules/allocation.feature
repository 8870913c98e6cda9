@exdate
Feature: Allocation
  The books are made up.

  Background:
    Given the notice ford-2024
    And the factor applied is 1.04537205082

  @stated
  Scenario: The member's total is rounded, and what is left goes to the highest fractions
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 5        |
      | ABC    | C2     | 18MAR24 FI CSH | 6        |
      | ABC    | C3     | 18MAR24 FI CSH | 178      |
      | ABC    | C4     | 18MAR24 FI CSH | 9        |
      | ABC    | C5     | 18MAR24 FI CSH | 100      |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 5        |
      | ABC    | C2     | 18MAR24 FI CSH | 6        |
      | ABC    | C3     | 18MAR24 FI CSH | 186      |
      | ABC    | C4     | 18MAR24 FI CSH | 10       |
      | ABC    | C5     | 18MAR24 FI CSH | 105      |

  @stated
  Scenario: Shares are not rescaled to the total, as textbook Hamilton would to give 6 and 30
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
      | ABC    | C2     | 18MAR24 FI CSH | 28       |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 7        |
      | ABC    | C2     | 18MAR24 FI CSH | 29       |

  @stated
  Scenario: Each member and each contract is allocated by itself
    Given the positions at the last day to trade are:
      | member | client | contract          | position |
      | ABC    | C1     | 18MAR24 FI CSH    | 9        |
      | XYZ    | C1     | 18MAR24 FI CSH    | 9        |
      | ABC    | C1     | 18MAR24 FI CSH DN | 9        |
    Then the adjusted positions are:
      | member | client | contract          | position |
      | ABC    | C1     | 18MAR24 FI CSH    | 9        |
      | XYZ    | C1     | 18MAR24 FI CSH    | 9        |
      | ABC    | C1     | 18MAR24 FI CSH DN | 9        |

  @stated
  Scenario: The ITV notice rounds each account alone
    Given the notice itv-2015
    And the positions at the last day to trade are:
      | member | client | contract     | position |
      | ABC    | C1     | 18JUN15 ITVG | 5        |
      | ABC    | C2     | 18JUN15 ITVG | 6        |
      | ABC    | C3     | 18JUN15 ITVG | 178      |
      | ABC    | C4     | 18JUN15 ITVG | 9        |
      | ABC    | C5     | 18JUN15 ITVG | 100      |
    Then the adjusted positions are:
      | member | client | contract     | position |
      | ABC    | C1     | 18JUN15 ITVG | 5        |
      | ABC    | C2     | 18JUN15 ITVG | 6        |
      | ABC    | C3     | 18JUN15 ITVG | 186      |
      | ABC    | C4     | 18JUN15 ITVG | 9        |
      | ABC    | C5     | 18JUN15 ITVG | 105      |

  @assumed
  Scenario: The 2022 and 2024 notices do not state their allocation, and every result says so
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 9        |
    Then there is the finding assumption
