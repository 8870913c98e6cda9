@exdate
Feature: ITV special dividend, April 2015
  The figures are from JSE market notice 278/2015. Its close is only an example.

  Background:
    Given JSE notice 278/2015
    And the notice is dated Thursday 30 April 2015
    And the last day to trade is Wednesday 29 April 2015
    And the ex-date is Thursday 30 April 2015
    And a special dividend on ITVG (stated)
    And the special dividend is R1.264865
    And the example's close is R47.95
    And prices are not rounded (inferred)
    And the factor is rounded to 14 places (inferred)
    And positions are multiplied by the rounded factor (assumed)
    And contracts are allocated per-account (stated)
    And longs and shorts are allocated apart (assumed)
    And a house account is one more account of its member (assumed)
    And a tie may be broken any way (assumed)
    And several rows of one account are netted (assumed)
    And a position already in the new contract is added after rounding (assumed)
    And the number of shares in a contract is 1 (assumed)

  Scenario: The worked example
    When the example's close is used
    Then the spot price is R47.95
    And the adjusted price is R46.685135
    And the factor is 1.02709352773640

  Scenario: Every printed figure is right
    Given the formula takes the close as the spot price
    And the formula deducts R1.264865 as the special dividend
    And the notice prints this working:
      | figure         | working           | printed          |
      | spot price     |                   | 47.95            |
      | adjusted price | 47.95 - 1.264865  | 46.685135        |
      | factor         | 47.95 / 46.685135 | 1.02709352773640 |
    Then the notice has no findings

  Scenario: The other price convention gives another factor
    Given prices are rounded to cents
    When the example's close is used
    Then the factor is 1.02698650674663
