@exdate
Feature: Price ratios and strikes that other exchanges published
  These test the formulas, and say nothing of JSE practice. A price ratio is 1 / the position factor.
  Strikes are in cents. Each scenario cites the page that its figures come from.

  # Source: https://www.eurex.com/ex-de/rules-regs-de/kapitalmassnahmen/kapitalmassnahme-informationen/Eckart-Ziegler-SE-Stock-Split-4610660
  Scenario: eurex-eckert-ziegler (Eurex)
    Given a capitalisation issue on AAA, 2 new for every 1 held
    And strikes use the price ratio rounded to 8 places
    And strikes are rounded to 0 places
    Then the price ratio is 0.33333333
    And the strike 800 becomes 267
    And the strike 5050 becomes 1683
    And the strike 5150 becomes 1717
    And the strike 14000 becomes 4667

  # Source: http://www.hkex.com.hk/eng/newsconsul/hkexnews/2011/110317news.htm
  Scenario: hkex-hkg-2011 (HKEX)
    Given a capitalisation issue on AAA, 1 new for every 10 held
    Then the price ratio is 0.9091

  # Source: https://www.eurex.com/ex-en/rules-regs/corporate-actions/corporate-action-information/MFE-MEDIAFOREUROPE-N.V-Reverse-Stock-Split-and-ISIN-change-update-on-19-October-2023-3709594
  Scenario: eurex-mfe-2023 (Eurex)
    Given a consolidation of AAA, 1 new for every 5 old
    And strikes use the price ratio rounded to 8 places
    And strikes are rounded to 0 places
    Then the price ratio is 5.00000000
    And the strike 5 becomes 25
    And the strike 32 becomes 160
    And the strike 160 becomes 800

  # Source: https://www.eurex.com/ex-en/rules-regs/corporate-actions/corporate-action-information/Alcatel-Lucent-Takeover-182456
  Scenario: eurex-alcatel-2016 (Eurex)
    Given a conversion of AAA into BBB, 0.55 new for every 1 old
    Then the price ratio is 1.81818182

  # Source: https://www.eurex.com/ex-en/rules-regs/corporate-actions/corporate-action-information/Fugro-Rights-Issue-2359084
  Scenario: eurex-fugro-2020 (Eurex)
    Given a rights issue on AAA, 11 new for every 13 held, at 2.12
    And the close is 4.83
    And strikes use the price ratio rounded to 8 places
    And strikes are rounded to 0 places
    Then the price ratio is 0.74283989
    And the strike 140 becomes 104
    And the strike 160 becomes 119
    And the strike 235 becomes 175
    And the strike 305 becomes 227

  # Source: https://www.eurex.com/ex-en/rules-regs/corporate-actions/corporate-action-information/Nordex-SE-Rights-Issue-2701804
  Scenario: eurex-nordex-2021 (Eurex)
    Given a rights issue on AAA, 4 new for every 11 held, at 13.70
    And the close is 17.89
    And strikes use the price ratio rounded to 8 places
    And strikes are rounded to 0 places
    Then the price ratio is 0.93754425
    And the strike 360 becomes 338
    And the strike 760 becomes 713
    And the strike 1000 becomes 938
    And the strike 1400 becomes 1313

  # Source: https://eurobench.com/Forum/Topic/1331863/Delta-Lloyd_Delta-Lloyd-2016.aspx?page=31
  Scenario: euronext-ing (Euronext)
    Given a rights issue on AAA, 6 new for every 7 held, at 4.24
    And the close is 8.53
    Then the price ratio is 0.76788

  # Source: https://www.eurex.com/ex-en/rules-regs/corporate-actions/corporate-action-information/Randstad-NV-Special-Dividend-3913030
  Scenario: eurex-randstad-1.27 (Eurex)
    Given a special dividend on AAA
    And the special dividend is 1.27
    And the close is 42.60
    And strikes use the price ratio rounded to 8 places
    And strikes are rounded to 0 places
    Then the price ratio is 0.97018779
    And the strike 960 becomes 931
    And the strike 1000 becomes 970
    And the strike 1900 becomes 1843
    And the strike 3350 becomes 3250

  # Source: https://eurex.com/ex-de/rules-regs-de/kapitalmassnahmen/kapitalmassnahme-informationen/EVN-AG-Special-Dividend-3821714
  Scenario: eurex-evn (Eurex)
    Given a special dividend on AAA
    And the special dividend is 0.62
    And the cash dividend is 0.52
    And the close is 25.10
    And strikes use the price ratio rounded to 8 places
    And strikes are rounded to 0 places
    Then the price ratio is 0.97477624
    And the strike 480 becomes 468
    And the strike 900 becomes 877
    And the strike 1650 becomes 1608
    And the strike 1920 becomes 1872

  # Source: https://www.eurex.com/ex-en/rules-regs/corporate-actions/corporate-action-information/Hermes-International-Special-Dividend-218968
  Scenario: eurex-hermes-2018 (Eurex)
    Given a special dividend on AAA
    And the special dividend is 5.00
    And the cash dividend is 2.60
    And the close is 596.20
    And strikes use the price ratio rounded to 8 places
    And strikes are rounded to 0 places
    Then the price ratio is 0.99157682
    And the strike 28000 becomes 27764
    And the strike 32000 becomes 31730
    And the strike 44000 becomes 43629
    And the strike 59000 becomes 58503

  # Source: https://www.eurex.com/ex-en/rules-regs/corporate-actions/corporate-action-information/Royal-Bank-of-Scotland-Special-Dividend-1598570
  Scenario: eurex-rbs-2019 (Eurex)
    Given a special dividend on AAA
    And the special dividend is 12.00
    And the cash dividend is 2.00
    And the close is 198.45
    And strikes use the price ratio rounded to 8 places
    And strikes are rounded to 0 places
    Then the price ratio is 0.93891575
    And the strike 120 becomes 113
    And the strike 140 becomes 131
    And the strike 170 becomes 160
    And the strike 233 becomes 219

  # Source: https://www.eurexchange.com/ex-en/rules-regs/corporate-actions/corporate-action-information/Cie-Financi-re-Richemont-SA-Special-Dividend-3090366
  Scenario: eurex-richemont-2022 (Eurex)
    Given a special dividend on AAA
    And the special dividend is 1.00
    And the cash dividend is 2.25
    And the close is 101.80
    And strikes use the price ratio rounded to 7 places
    And strikes are rounded to 0 places
    Then the price ratio is 0.9899548
    And the strike 2800 becomes 2772
    And the strike 5170 becomes 5118
    And the strike 6700 becomes 6633
    And the strike 8352 becomes 8268

  # Source: https://www.eurex.com/ex-en/rules-regs/corporate-actions/corporate-action-information/RTL-Group-SA-Special-Dividend-5019942
  Scenario: eurex-rtl-whole-lot (Eurex)
    Given a special dividend on AAA
    And the special dividend is 4.74
    And the cash dividend is 0.76
    And the close is 37.90000000
    And strikes use the price ratio rounded to 8 places
    And strikes are rounded to 0 places
    Then the price ratio is 0.87237480
    And the strike 560 becomes 489
    And the strike 1000 becomes 872
    And the strike 3050 becomes 2661
    And the strike 4400 becomes 3838

  # Source: https://www.borsaitaliana.it/derivati/corporateactions/dividendoesempio3.htm
  Scenario: idem-example-3 (Borsa Italiana IDEM)
    Given a special dividend on AAA
    And the special dividend is 0.25
    And the close is 14.20
    Then the price ratio is 0.982394

  # Source: https://www.eurex.com/ex-en/rules-regs/corporate-actions/corporate-action-information/Bechtle-AG-Stock-Split-2742446
  Scenario: eurex-bechtle-2021 (Eurex)
    Given a split of AAA, 3 new for every 1 old
    And strikes use the price ratio rounded to 8 places
    And strikes are rounded to 0 places
    Then the price ratio is 0.33333333
    And the strike 4400 becomes 1467
    And the strike 5200 becomes 1733
    And the strike 13500 becomes 4500
    And the strike 15500 becomes 5167

  # Source: https://studylib.net/doc/7947900/the-ratio-method-explained
  Scenario: ice-split (ICE Futures Europe)
    Given a split of AAA, 2 new for every 1 old
    Then the price ratio is 0.50000
