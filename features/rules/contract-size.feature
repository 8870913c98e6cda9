@exdate
Feature: Contract size
  The books are made up.

  Background:
    Given the notice ford-2024

  @assumed
  Scenario: It gives rand values, and changes no position
    Given the close is R244.36
    And the number of shares in a contract is 100
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 1000     |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 1021     |
    Then the breaks are:
      | client | expected | difference | value     |
      | C1     | 1014     | 7          | 166691.00 |
