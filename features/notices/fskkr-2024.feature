@exdate
Feature: FS KKR special dividend and cash dividend, September 2024
  The figures are from JSE market notice 278/2024. Its close is only an example.

  Background:
    Given JSE notice 278/2024
    And the notice is dated Tuesday 10 September 2024
    And the last day to trade is Tuesday 10 September 2024
    And the ex-date is Wednesday 11 September 2024
    And a special dividend on FSKI (stated)
    And the special dividend is USD 0.06, converted to R1.074150
    And the cash dividend is USD 0.64, converted to R11.4576
    And the example's close is R358.23
    And prices are rounded to cents (inferred)
    And the factor is rounded to 6 places (inferred)
    And positions are multiplied by the rounded factor (assumed)
    And the notice lists these contracts:
      | contract            |
      | 16SEP24 FSKI CSH    |
      | 16SEP24 FSKI CSH DN |
      | 13DEC24 FSKI CSH    |
      | 13DEC24 FSKI CSH DN |
      | 17MAR25 FSKI CSH    |
      | 17MAR25 FSKI CSH DN |
    And contracts are allocated member-then-client (assumed)
    And longs and shorts are allocated apart (assumed)
    And a house account is one more account of its member (assumed)
    And a tie may be broken any way (assumed)
    And several rows of one account are netted (assumed)
    And a position already in the new contract is added after rounding (assumed)
    And the number of shares in a contract is 1 (assumed)

  Scenario: The worked example
    When the example's close is used
    Then the spot price is R346.77
    And the adjusted price is R345.70
    And the factor is 1.003095

  Scenario: The amounts and the contracts agree with one another
    Then the amounts imply an exchange rate of 17.9025
    And the notice lists 6 contracts on 3 expiries

  Scenario: The notice's own fault
    Given the formula takes the close as the spot price
    And the formula deducts R1.074150 as the special dividend
    And the exchange rate is to be fixed on the last day to trade
    And the notice prints this working:
      | figure         | working           | printed  |
      | spot price     | 358.23 - 11.4576  | 346.77   |
      | adjusted price | 346.77 - 1.074150 | 345.70   |
      | factor         | 346.77 / 345.70   | 1.003095 |
    Then the notice's findings are:
      | finding                     |
      | formula-omits-cash-dividend |

  Scenario: The other price convention first differs at 161 contracts
    Given prices are not rounded
    When the example's close is used
    Then the factor is 1.003107
    And the first position that this changes is 161
