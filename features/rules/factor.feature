@exdate
Feature: The factor
  The books are made up.

  @stated
  Scenario: The factor is the spot price over the adjusted price
    Given a special dividend on AAA
    And the special dividend is R20
    When the close is R120
    Then the adjusted price is R100
    And the factor is 1.2

  @inferred
  Scenario: A cash dividend going ex on the same day comes off the close first
    Given a special dividend on AAA
    And the special dividend is R20
    And the cash dividend is R5
    When the close is R125
    Then the spot price is R120
    And the factor is 1.2

  @stated
  Scenario: A foreign amount is converted at the rate on the last day to trade
    Given a special dividend on AAA
    And the special dividend is USD 1.25
    When the close is R120
    And the exchange rate is 16
    Then the adjusted price is R100

  @stated
  Scenario: A notice's close is only an example, so an audit needs the real one
    Given the notice ford-2024
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 5        |
    Then the job is refused because "only an example"

  @stated
  Scenario: Each position keeps its value, to within rounding
    Given the notice ford-2024
    And the close is R244.36
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 5        |
      | ABC    | C2     | 18MAR24 FI CSH | 36       |
      | ABC    | C3     | 18MAR24 FI CSH | 178      |
      | ABC    | C4     | 18MAR24 FI CSH | -1856    |
      | ABC    | C5     | 18MAR24 FI CSH | 25000    |
    Then each position keeps its value to within one contract
