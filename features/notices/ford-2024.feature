@exdate
Feature: Ford special dividend and cash dividend, February 2024
  The figures are from JSE market notice 045/2024. Its close is only an example.

  Background:
    Given JSE notice 045/2024
    And the notice is dated Tuesday 13 February 2024
    And the last day to trade is Wednesday 14 February 2024
    And the ex-date is Thursday 15 February 2024
    And a special dividend on FI (stated)
    And the special dividend is USD 0.18, converted to R3.401460
    And the cash dividend is USD 0.15, converted to R2.83455
    And the example's close is R244.36
    And prices are rounded to cents (inferred)
    And the factor is rounded to 6 places (inferred)
    And positions are multiplied by the rounded factor (assumed)
    And the notice lists these contracts:
      | contract          |
      | 18MAR24 FI CSH    |
      | 18MAR24 FI CSH DN |
      | 14JUN24 FI CSH    |
      | 14JUN24 FI CSH DN |
      | 16SEP24 FI CSH    |
      | 16SEP24 FI CSH DN |
      | 13DEC24 FI CSH    |
      | 13DEC24 FI CSH DN |
    And contracts are allocated member-then-client (assumed)
    And longs and shorts are allocated apart (assumed)
    And a house account is one more account of its member (assumed)
    And a tie may be broken any way (assumed)
    And several rows of one account are netted (assumed)
    And a position already in the new contract is added after rounding (assumed)
    And the number of shares in a contract is 1 (assumed)

  Scenario: The worked example
    When the example's close is used
    Then the spot price is R241.53
    And the adjusted price is R238.13
    And the factor is 1.014278

  Scenario: The amounts and the contracts agree with one another
    Then the amounts imply an exchange rate of 18.897
    And the notice lists 8 contracts on 4 expiries

  Scenario: The notice's own faults
    Given the formula takes the close as the spot price
    And the formula deducts R2.83455 as the special dividend
    And the exchange rate is to be fixed on the last day to trade
    And the notice prints this working:
      | figure         | working           | printed  |
      | spot price     | 244.36 - 2.83455  | 241.53   |
      | adjusted price | 241.53 - 3.401460 | 238.13   |
      | factor         | 241.53 / 238.13   | 1.014278 |
    Then the notice's findings are:
      | finding                     | figures               |
      | mislabelled-amount          | 2.83455               |
      | formula-omits-cash-dividend |                       |
      | rate-before-fixing          | 2024-02-13 2024-02-14 |

  Scenario: Taken literally, the formula is wrong from 36 contracts
    Given the special dividend is R2.83455
    And the cash dividend is R0
    And prices are not rounded
    When the example's close is used
    Then the factor is 1.011736
    And the first position that this changes is 36

  Scenario: The other price convention gives another factor
    Given prices are not rounded
    When the example's close is used
    Then the factor is 1.014284

  Scenario: With nothing rounded, the first position to differ is 1,856
    Given prices are not rounded
    And positions are multiplied by the exact factor
    When the example's close is used
    Then the first position that this changes is 1856
