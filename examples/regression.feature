@exdate
Feature: Our booking of the Ford adjustment
  The books and the close are made up.

  Scenario: The corrected book is clean
    Given the notice ford-2024
    And the close is R241.80
    And the positions at the last day to trade are in "ford-before.csv"
    When the positions booked are in "ford-corrected.csv"
    Then the audit is clean
