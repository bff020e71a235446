\Problem name: heating
\ A town's yearly heat by source, in GWh, under ten objectives. The figures are invented.
\
\ The objectives move in three families: what is paid, what comes with fossil fuel, and what
\ comes with wood and crops. No two move quite alike, so every one is essential. Yet one of each
\ family loses little.
Minimize
  \ Thousand euros a year, and million euros once.
  cost:       70 gas + 64 oil + 74 chips + 86 pellets + 98 biogas + 112 pumps + 150 insulation
  investment: 0.2 gas + 0.3 oil + 0.45 chips + 0.5 pellets + 0.6 biogas + 1.1 pumps + 1.8 insulation
  \ Tonnes, GWh of imported energy, and kilograms of each oxide.
  carbon:     210 gas + 240 oil + 18 chips + 40 pellets + 36 biogas + 60 pumps + 10 insulation
  imports:    1.2 gas + 1.19 oil + 0.09 chips + 0.22 pellets + 0.35 biogas + 0.21 pumps + 0.06 insulation
  sulphur:    110 gas + 180 oil + 29 chips + 39 pellets + 53 biogas + 49 pumps + 8 insulation
  nitrogen:   160 gas + 170 oil + 58 chips + 60 pellets + 47 biogas + 19 pumps + 31 insulation
  \ Hectares, kilograms, journeys, and cubic metres.
  land:       0.4 gas + 0.3 oil + 48 chips + 50 pellets + 40 biogas + 2 pumps + insulation
  particles:  5 gas + 9 oil + 150 chips + 140 pellets + 82 biogas + 7 pumps + 3 insulation
  lorries:    gas + 7 oil + 51 chips + 30 pellets + 40 biogas + 2.4 pumps + 3 insulation
  water:      60 gas + 90 oil + 650 chips + 700 pellets + 680 biogas + 110 pumps + 40 insulation
Subject To
  \ Insulation counts by the heat that it saves.
  demand:  gas + oil + chips + pellets + biogas + pumps + insulation = 100
  \ Wood and crops come from the same district.
  harvest: chips + pellets + biogas <= 60
Bounds
  gas <= 70
  pellets <= 20
  pumps <= 45
  insulation <= 25
End
