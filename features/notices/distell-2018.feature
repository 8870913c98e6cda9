@exdate
Feature: Distell scheme of arrangement, June 2018
  The figures are from the JSE's Distell market notice, whose number our copy does not show.
  It quotes the allocation of notice F708, with tables that are only an illustration.

  Background:
    Given the last day to trade is Thursday 31 May 2018
    And the ex-date is Friday 1 June 2018
    And a conversion of DSTQ into DGHQ, 1 new for every 1 old (stated)
    And a close-out of DST (stated)
    And contracts are allocated member-then-client (stated)
    And longs and shorts are allocated apart (assumed)
    And a house account is one more account of its member (assumed)
    And a tie may be broken any way (assumed)
    And several rows of one account are netted (assumed)
    And a position already in the new contract is added after rounding (assumed)
    And the number of shares in a contract is 100 (assumed)

  Scenario: The conversion
    Given the positions at the last day to trade are:
      | member | client | contract     | position |
      | ABC    | C1     | 21JUN18 DSTQ | 10       |
    Then the factor is 1
    And the adjusted positions are:
      | member | client | contract     | position |
      | ABC    | C1     | 21JUN18 DSTQ | 0        |
      | ABC    | C1     | 21JUN18 DGHQ | 10       |

  Scenario: Every contract on DST ends
    Given the positions at the last day to trade are:
      | member | client | contract     | position |
      | ABC    | C1     | 21JUN18 DSTQ | 10       |
      | ABC    | C1     | 21JUN18 DSTD | 10       |
    When the positions booked are:
      | member | client | contract     | position |
      | ABC    | C1     | 21JUN18 DGHQ | 10       |
      | ABC    | C1     | 21JUN18 DSTQ | 10       |
      | ABC    | C1     | 21JUN18 DSTD | 10       |
    Then the breaks are:
      | client | contract     | expected | booked | cause          |
      | C1     | 21JUN18 DSTD | 0        | 10     | not-closed-out |
      | C1     | 21JUN18 DSTQ | 0        | 10     | not-closed-out |

  Scenario: The example and tables 1 and 2, cell by cell
    Given the notice's example turns 10 of "21Jun18 DSTQ" into 10 of "21Jun18 DGHQ"
    And the notice's tables use the factor 1.04537205082
    And the notice prints table 1:
      | member | position | new position | rounded | additional |
      | ABC    | 298      | 311.52087    | 312     | 14         |
    And the notice prints table 2:
      | member | client | position | new position | rounded | additional |
      | ABC    | SSF01  | 5        | 5.2268603    | 5       | 0          |
      | ABC    | SSF02  | 6        | 6.2722323    | 6       | 0          |
      | ABC    | SSF03  | 178      | 186.0762250  | 186     | 8          |
      | ABC    | SSF04  | 9        | 9.4083485    | 9+1     | 1          |
      | ABC    | SSF05  | 100      | 104.537205   | 105     | 5          |
      |        |        | 298      |              | 312     | 14         |
    And the notice's text gives 14 additional contracts in all
    And the notice's text gives 8 to client SSF03
    And the notice's text gives 5 to client SSF05
    And the notice's text gives 1 to client SSF04
    Then the notice has no findings
    # No cell shows enough places to fix the factor's last digit, so the whole product does.
    And the tables' factor takes 298 to exactly 311.52087114436

  Scenario: The tables' book, adjusted as an audit adjusts it
    Given the factor applied is 1.04537205082
    And the positions at the last day to trade are:
      | member | client | contract     | position |
      | ABC    | SSF01  | 21JUN18 DSTQ | 5        |
      | ABC    | SSF02  | 21JUN18 DSTQ | 6        |
      | ABC    | SSF03  | 21JUN18 DSTQ | 178      |
      | ABC    | SSF04  | 21JUN18 DSTQ | 9        |
      | ABC    | SSF05  | 21JUN18 DSTQ | 100      |
    Then the adjusted positions are:
      | member | client | contract     | position |
      | ABC    | SSF01  | 21JUN18 DGHQ | 5        |
      | ABC    | SSF02  | 21JUN18 DGHQ | 6        |
      | ABC    | SSF03  | 21JUN18 DGHQ | 186      |
      | ABC    | SSF04  | 21JUN18 DGHQ | 10       |
      | ABC    | SSF05  | 21JUN18 DGHQ | 105      |
