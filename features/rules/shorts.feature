@exdate
Feature: Short positions
  The books are made up.

  Background:
    Given the notice ford-2024
    And the factor applied is 1.04537205082

  @assumed
  Scenario: A short mirrors a long
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | -6       |
      | ABC    | C2     | 18MAR24 FI CSH | -28      |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | -7       |
      | ABC    | C2     | 18MAR24 FI CSH | -29      |

  @assumed
  Scenario: A member's longs and shorts are allocated apart
    Given the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
      | ABC    | C2     | 18MAR24 FI CSH | 8        |
      | ABC    | C3     | 18MAR24 FI CSH | -9       |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
      | ABC    | C2     | 18MAR24 FI CSH | 9        |
      | ABC    | C3     | 18MAR24 FI CSH | -9       |

  @assumed
  Scenario: The setting for netting them
    Given longs and shorts are allocated together
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
      | ABC    | C2     | 18MAR24 FI CSH | 8        |
      | ABC    | C3     | 18MAR24 FI CSH | -5       |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
      | ABC    | C2     | 18MAR24 FI CSH | 8        |
      | ABC    | C3     | 18MAR24 FI CSH | -5       |
