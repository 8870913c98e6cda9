@exdate
Feature: JD.com special dividend, May 2022
  The figures are from JSE market notice 251/2022. Its close is only an example.

  Background:
    Given JSE notice 251/2022
    And the notice is dated Wednesday 18 May 2022
    And the last day to trade is Wednesday 18 May 2022
    And the ex-date is Thursday 19 May 2022
    And a special dividend on 9618I (stated)
    And the special dividend is USD 0.63, converted to R9.980145
    And the example's close is R491.83
    And prices are not rounded (inferred)
    And the factor is rounded to 6 places (inferred)
    And positions are multiplied by the rounded factor (assumed)
    And the notice lists these contracts:
      | contract             |
      | 13MAR23 9618I CSH DN |
      | 19DEC22 9618I CSH DN |
      | 19SEP22 9618I CSH DN |
      | 13JUN22 9618I CSH DN |
      | 13MAR23 9618I CSH    |
      | 19DEC22 9618I CSH    |
      | 19SEP22 9618I CSH    |
      | 13JUN22 9618I CSH    |
    And contracts are allocated member-then-client (assumed)
    And longs and shorts are allocated apart (assumed)
    And a house account is one more account of its member (assumed)
    And a tie may be broken any way (assumed)
    And several rows of one account are netted (assumed)
    And a position already in the new contract is added after rounding (assumed)
    And the number of shares in a contract is 1 (assumed)

  Scenario: The worked example
    When the example's close is used
    Then the spot price is R491.83
    And the adjusted price is R481.849855
    And the factor is 1.020712

  Scenario: The amount and the contracts agree with one another
    Then the amounts imply an exchange rate of 15.8415
    And the notice lists 8 contracts on 4 expiries

  Scenario: The adjusted price is misprinted, so the printed division does not give the printed factor
    Given the formula takes the close as the spot price
    And the formula deducts R9.980145 as the special dividend
    And the exchange rate is to be fixed on the last day to trade
    And the notice prints this working:
      | figure         | working           | printed  |
      | spot price     |                   | 491.83   |
      | adjusted price | 491.83 - 9.980145 | 481.84   |
      | factor         | 491.83 / 481.84   | 1.020712 |
    Then the notice's findings are:
      | finding                 | figures                             |
      | printed-figure-mismatch | 481.849855 481.84 1.020733 1.020712 |

  Scenario: The other price convention gives the same factor for this close
    Given prices are rounded to cents
    When the example's close is used
    Then the factor is 1.020712
