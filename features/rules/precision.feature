@exdate
Feature: Precision
  The books are made up.

  @inferred
  Scenario: In cents, the spot price is rounded, and the adjusted price is worked from it and rounded
    Given a special dividend on AAA
    And the special dividend is R1.004
    And the cash dividend is R0.995
    And prices are rounded to cents
    When the close is R12
    Then the spot price is R11.01
    And the adjusted price is R10.01

  @inferred
  Scenario: Unrounded prices keep every place
    Given a special dividend on AAA
    And the special dividend is R1.004
    And the cash dividend is R0.995
    And prices are not rounded
    When the close is R12
    Then the adjusted price is R10.001

  @assumed
  Scenario: Positions are multiplied by the factor as rounded
    Given a special dividend on FI
    And the special dividend is R10
    And the factor is rounded to 2 places
    And the close is R40
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 300      |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 399      |

  @assumed
  Scenario: The setting for the exact factor
    Given a special dividend on FI
    And the special dividend is R10
    And the factor is rounded to 2 places
    And positions are multiplied by the exact factor
    And the close is R40
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 300      |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 400      |

  @assumed
  Scenario: A ratio of share counts stays an exact fraction
    Given a consolidation of FI, 1 new for every 7 old
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 700      |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 100      |

  @stated
  Scenario: A half rounds up, where a float would fall just short
    Given the notice ford-2024
    And the factor applied is 1.15
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 50       |
    Then the adjusted positions are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 58       |
