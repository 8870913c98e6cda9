@exdate
Feature: A notice with several steps
  The books are made up.

  Background:
    Given a capitalisation issue on AAA, 1 new for every 2 held
    And the positions at the last day to trade are:
      | member | client | contract        | position |
      | ABC    | C1     | 18MAR27 AAA CSH | 3        |

  @assumed
  Scenario: Each is rounded before the next, so 4.5 becomes 5 and then 15
    Given a split of AAA, 3 new for every 1 old
    Then the adjusted positions are:
      | member | client | contract        | position |
      | ABC    | C1     | 18MAR27 AAA CSH | 15       |

  @assumed
  Scenario: The setting that rounds once, so 13.5 becomes 14
    Given positions are not rounded until the next step
    And a split of AAA, 3 new for every 1 old
    Then the adjusted positions are:
      | member | client | contract        | position |
      | ABC    | C1     | 18MAR27 AAA CSH | 14       |

  @assumed
  Scenario: Rounding cannot be left to a step on other contracts
    Given positions are not rounded until the next step
    And a split of BBB, 3 new for every 1 old
    Then the job is refused because "must adjust the same AAA contracts"
