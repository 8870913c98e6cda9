@exdate
Feature: The ex-date
  The dates are made up.

  @inferred
  Scenario: It is the first JSE business day after the last day to trade
    Given the last day to trade is Thursday 28 March 2024
    And the ex-date is Tuesday 2 April 2024
    Then the notice has no findings

  @inferred
  Scenario: An election day is no business day
    Given the last day to trade is Tuesday 28 May 2024
    And the ex-date is Wednesday 29 May 2024
    Then the notice's findings are:
      | finding          | figures    |
      | ex-date-mismatch | 2024-05-30 |
