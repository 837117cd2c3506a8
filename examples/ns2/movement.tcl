# Ten nodes on 700 m by 400 m, in the form that setdest writes
$node_(0) set X_ 417.94
$node_(0) set Y_ 119.71
$node_(0) set Z_ 0.00
$node_(1) set X_ 146.74
$node_(1) set Y_ 77.34
$node_(1) set Z_ 0.00
$node_(2) set X_ 518.86
$node_(2) set Y_ 25.49
$node_(2) set Z_ 0.00
$node_(3) set X_ 501.54
$node_(3) set Y_ 295.52
$node_(3) set Z_ 0.00
$node_(4) set X_ 268.15
$node_(4) set Y_ 119.76
$node_(4) set Z_ 0.00
$node_(5) set X_ 208.84
$node_(5) set Y_ 336.11
$node_(5) set Z_ 0.00
$node_(6) set X_ 413.90
$node_(6) set Y_ 210.03
$node_(6) set Z_ 0.00
$node_(7) set X_ 422.71
$node_(7) set Y_ 247.03
$node_(7) set Z_ 0.00
$node_(8) set X_ 432.13
$node_(8) set Y_ 0.14
$node_(8) set Z_ 0.00
$node_(9) set X_ 590.44
$node_(9) set Y_ 113.10
$node_(9) set Z_ 0.00
$ns_ at 1.42 "$node_(8) setdest 543.86 306.53 6.32"
$ns_ at 2.27 "$node_(6) setdest 206.50 180.76 2.80"
$ns_ at 2.71 "$node_(0) setdest 690.96 268.87 7.29"
$ns_ at 2.97 "$node_(9) setdest 41.20 350.27 8.87"
$ns_ at 3.00 "$node_(5) setdest 247.29 286.98 7.87"
$ns_ at 3.09 "$node_(2) setdest 347.17 81.56 10.92"
$ns_ at 3.95 "$node_(4) setdest 219.02 349.78 7.58"
$ns_ at 4.32 "$node_(3) setdest 572.33 334.34 9.43"
$ns_ at 4.66 "$node_(7) setdest 174.08 192.17 5.94"
$ns_ at 4.96 "$node_(1) setdest 41.32 153.63 2.30"
$ns_ at 30.18 "$node_(3) setdest 237.31 60.11 8.59"
$ns_ at 30.34 "$node_(2) setdest 561.91 58.54 2.27"
$ns_ at 30.36 "$node_(1) setdest 471.58 369.61 10.10"
$ns_ at 31.00 "$node_(4) setdest 323.40 229.62 6.15"
$ns_ at 31.84 "$node_(8) setdest 356.49 101.57 4.92"
$ns_ at 32.00 "$node_(5) setdest 401.61 94.94 2.86"
$ns_ at 32.24 "$node_(9) setdest 121.92 330.99 4.88"
$ns_ at 33.16 "$node_(7) setdest 476.15 92.65 3.92"
$ns_ at 33.86 "$node_(6) setdest 141.65 48.26 10.50"
$ns_ at 34.35 "$node_(0) setdest 640.73 29.82 11.97"
