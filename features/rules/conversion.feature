@exdate
Feature: Conversion
  The books are made up.

  @stated
  Scenario: The old contract closes and the new one opens at the same expiry
    Given the notice distell-2018
    And the positions at the last day to trade are:
      | member | client | contract     | position |
      | ABC    | C1     | 20SEP18 DSTQ | -7       |
    Then the adjusted positions are:
      | member | client | contract     | position |
      | ABC    | C1     | 20SEP18 DGHQ | -7       |

  @assumed
  Scenario: A position already in the new contract is added after rounding
    Given a conversion of AAAQ into BBBQ, 1 new for every 2 old
    And the positions at the last day to trade are:
      | member | client | contract     | position |
      | ABC    | C1     | 20SEP18 AAAQ | 5        |
      | ABC    | C1     | 20SEP18 BBBQ | -4       |
    Then the adjusted positions are:
      | member | client | contract     | position |
      | ABC    | C1     | 20SEP18 BBBQ | -1       |

  @assumed
  Scenario: The setting for refusing it
    Given a conversion of AAAQ into BBBQ, 1 new for every 2 old
    And a position already in the new contract is refused
    And the positions at the last day to trade are:
      | member | client | contract     | position |
      | ABC    | C1     | 20SEP18 AAAQ | 5        |
      | ABC    | C1     | 20SEP18 BBBQ | -4       |
    Then the job is refused because "already has some"
