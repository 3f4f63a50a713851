# A typical two-axis bench lathe, and the machine that `xsmill run --dialect haas-lathe` uses without --machine.
# docs/machine-file.md lists every key. X in this file is the slide's own travel, a radius; programs give diameters.
format: 1
units: mm # of every length below, and of programs unless setting 9 says INCH
dialect: haas-lathe
tolerance: 0.01

# Machine zero lies inside the travel, so that a program runs before any offset is set.
axes:
  X:
    stepsPerUnit: 640
    maxRate: 3000 # a minute
    acceleration: 500 # a second squared
    min: -150
    max: 150
    homing: { direction: plus, seekRate: 800, order: 1 } # out of the work before Z moves
  Z:
    stepsPerUnit: 320
    maxRate: 6000
    acceleration: 500
    min: -450
    max: 320
    homing: { direction: plus, seekRate: 1500, order: 2 }

spindle:
  maxRpm: 3000
  spinUp: 2
  spinDown: 2
  encoderCounts: 4096 # threads and rigid taps need an encoder

toolChange:
  position: { X: 100 } # the tool withdraws to here for a change by hand
