@exdate @assumed
Feature: The causes of a break
  Each scenario plants one fault in a made-up book.

  Background:
    Given the notice ford-2024

  Scenario: not-adjusted
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 178      |
      | ABC    | C2     | 18MAR24 FI CSH | 100      |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 178      |
      | ABC    | C2     | 18MAR24 FI CSH | 100      |
    Then every break has the cause not-adjusted

  Scenario: adjusted-twice
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 178      |
      | ABC    | C2     | 18MAR24 FI CSH | 1000     |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 194      |
      | ABC    | C2     | 18MAR24 FI CSH | 1093     |
    Then every break has the cause adjusted-twice

  Scenario: factor-inverted
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 178      |
      | ABC    | C2     | 18MAR24 FI CSH | 1000     |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 170      |
      | ABC    | C2     | 18MAR24 FI CSH | 957      |
    Then every break has the cause factor-inverted

  Scenario: truncated
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 100      |
      | M2     | C1     | 18MAR24 FI CSH | 40       |
    When the positions booked are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 104      |
      | M2     | C1     | 18MAR24 FI CSH | 41       |
    Then every break has the cause truncated

  Scenario: rounded-up
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 5        |
      | M2     | C1     | 18MAR24 FI CSH | 178      |
    When the positions booked are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 6        |
      | M2     | C1     | 18MAR24 FI CSH | 187      |
    Then every break has the cause rounded-up

  Scenario: half-even
    Given the factor applied is 1.5
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 3        |
      | M2     | C1     | 18MAR24 FI CSH | 5        |
      | M3     | C1     | 18MAR24 FI CSH | 7        |
    When the positions booked are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 4        |
      | M2     | C1     | 18MAR24 FI CSH | 8        |
      | M3     | C1     | 18MAR24 FI CSH | 10       |
    Then every break has the cause half-even

  Scenario: rounded-per-account
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 5        |
      | ABC    | C2     | 18MAR24 FI CSH | 6        |
      | ABC    | C3     | 18MAR24 FI CSH | 178      |
      | ABC    | C4     | 18MAR24 FI CSH | 9        |
      | ABC    | C5     | 18MAR24 FI CSH | 100      |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 5        |
      | ABC    | C2     | 18MAR24 FI CSH | 6        |
      | ABC    | C3     | 18MAR24 FI CSH | 186      |
      | ABC    | C4     | 18MAR24 FI CSH | 9        |
      | ABC    | C5     | 18MAR24 FI CSH | 105      |
    Then every break has the cause rounded-per-account

  Scenario: rounded-per-member
    Given contracts are allocated per-account
    And the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 5        |
      | ABC    | C2     | 18MAR24 FI CSH | 6        |
      | ABC    | C3     | 18MAR24 FI CSH | 178      |
      | ABC    | C4     | 18MAR24 FI CSH | 9        |
      | ABC    | C5     | 18MAR24 FI CSH | 100      |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 5        |
      | ABC    | C2     | 18MAR24 FI CSH | 6        |
      | ABC    | C3     | 18MAR24 FI CSH | 186      |
      | ABC    | C4     | 18MAR24 FI CSH | 10       |
      | ABC    | C5     | 18MAR24 FI CSH | 105      |
    Then every break has the cause rounded-per-member

  Scenario: rescaled-quota
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
      | ABC    | C2     | 18MAR24 FI CSH | 28       |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
      | ABC    | C2     | 18MAR24 FI CSH | 30       |
    Then every break has the cause rescaled-quota

  Scenario: netted-sides
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
      | ABC    | C2     | 18MAR24 FI CSH | 8        |
      | ABC    | C3     | 18MAR24 FI CSH | -5       |
      | XYZ    | C1     | 18MAR24 FI CSH | 20       |
      | XYZ    | C2     | 18MAR24 FI CSH | -10      |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
      | ABC    | C2     | 18MAR24 FI CSH | 8        |
      | ABC    | C3     | 18MAR24 FI CSH | -5       |
      | XYZ    | C1     | 18MAR24 FI CSH | 21       |
      | XYZ    | C2     | 18MAR24 FI CSH | -11      |
    Then every break has the cause netted-sides

  Scenario: other-precision
    Given the close is R244.36
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 1000000  |
      | M2     | C1     | 18MAR24 FI CSH | 2000000  |
    When the positions booked are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 1014284  |
      | M2     | C1     | 18MAR24 FI CSH | 2028568  |
    Then every break has the cause other-precision

  Scenario: wrong-dividend
    Given the close is R244.36
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 1000     |
      | M2     | C1     | 18MAR24 FI CSH | 50000    |
    When the positions booked are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 1012     |
      | M2     | C1     | 18MAR24 FI CSH | 50587    |
    Then every break has the cause wrong-dividend

  Scenario: other-factor
    Given the close is R244.36
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 100      |
      | M2     | C1     | 18MAR24 FI CSH | 2000     |
      | M3     | C1     | 18MAR24 FI CSH | 30000    |
    When the positions booked are:
      | member | client | contract       | position |
      | M1     | C1     | 18MAR24 FI CSH | 110      |
      | M2     | C1     | 18MAR24 FI CSH | 2200     |
      | M3     | C1     | 18MAR24 FI CSH | 33000    |
    Then every break has the cause other-factor

  Scenario: misallocated
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 5        |
      | ABC    | C2     | 18MAR24 FI CSH | 6        |
      | ABC    | C3     | 18MAR24 FI CSH | 178      |
      | ABC    | C4     | 18MAR24 FI CSH | 9        |
      | ABC    | C5     | 18MAR24 FI CSH | 100      |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 6        |
      | ABC    | C2     | 18MAR24 FI CSH | 6        |
      | ABC    | C3     | 18MAR24 FI CSH | 186      |
      | ABC    | C4     | 18MAR24 FI CSH | 9        |
      | ABC    | C5     | 18MAR24 FI CSH | 105      |
    Then every break has the cause misallocated

  Scenario: wrong-sign
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 178      |
      | ABC    | C2     | 18MAR24 FI CSH | 100      |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 186      |
      | ABC    | C2     | 18MAR24 FI CSH | -105     |
    Then every break has the cause wrong-sign

  Scenario: wrong-units
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 178      |
      | ABC    | C2     | 18MAR24 FI CSH | 100      |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 18600    |
      | ABC    | C2     | 18MAR24 FI CSH | 10500    |
    Then every break has the cause wrong-units

  Scenario: missing
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 178      |
      | ABC    | C2     | 18MAR24 FI CSH | 100      |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 186      |
    Then every break has the cause missing

  Scenario: unexpected
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 178      |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 186      |
      | ABC    | C2     | 18MAR24 FI CSH | 40       |
    Then every break has the cause unexpected

  Scenario: not-closed-out
    Given the notice distell-2018
    And the positions at the last day to trade are:
      | member | client | contract     | position |
      | ABC    | C1     | 21JUN18 DSTQ | 10       |
    When the positions booked are:
      | member | client | contract     | position |
      | ABC    | C1     | 21JUN18 DSTQ | 10       |
      | ABC    | C1     | 21JUN18 DGHQ | 10       |
    Then every break has the cause not-closed-out

  Scenario: initial-value
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 100      |
    When the positions booked are:
      | member | client | contract       | position | initial_value |
      | ABC    | C1     | 18MAR24 FI CSH | 105      | 1190.65       |
    Then every break has the cause initial-value

  Scenario: unexplained
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 178      |
      | ABC    | C2     | 18MAR24 FI CSH | 100      |
    When the positions booked are:
      | member | client | contract       | position |
      | ABC    | C1     | 18MAR24 FI CSH | 186      |
      | ABC    | C2     | 18MAR24 FI CSH | 122      |
    Then every break has the cause unexplained
