@exdate
Feature: Options
  The books are made up.

  @assumed
  Scenario: The strike is divided by the factor, to cents, in a new series
    Given a split of FI, 3 new for every 1 old
    And the positions at the last day to trade are:
      | member | client | contract            | position |
      | ABC    | C1     | 18MAR24 FI CSH 250C | 4        |
    Then the adjusted positions are:
      | member | client | contract              | position |
      | ABC    | C1     | 18MAR24 FI CSH 83.33C | 12       |

  @assumed
  Scenario: Two old strikes can meet in one
    Given a split of FI, 3 new for every 1 old
    And the positions at the last day to trade are:
      | member | client | contract             | position |
      | ABC    | C1     | 18MAR24 FI CSH 2.99P | 4        |
      | ABC    | C1     | 18MAR24 FI CSH 3.01P | 1        |
    Then the adjusted positions are:
      | member | client | contract          | position |
      | ABC    | C1     | 18MAR24 FI CSH 1P | 15       |

  @assumed
  Scenario: The setting for a strike's places
    Given a split of FI, 3 new for every 1 old
    And strikes are rounded to 0 places
    Then the strike 250 becomes 83
