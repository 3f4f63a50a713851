# A typical bench mill, and the machine that `xsmill run` uses without --machine. It is
# converted to inches for a setup or a dialect that is in inches.
# Copy it, or let `xsmill init` write one for your board. docs/machine-file.md lists every key.
format: 1
units: mm # of every length below
dialect: grbl # the G-code that the machine reads
tolerance: 0.01 # how far the tool may leave the path to keep its speed

# Machine zero lies inside the travel, so that a program runs before any work offset is set.
axes:
  X:
    stepsPerUnit: 640 # 200 steps a turn, times 16 microsteps, over a 5 mm screw
    maxRate: 5000 # a minute
    acceleration: 300 # a second squared
    min: -300 # soft limits, in machine coordinates
    max: 300
    homing: { direction: minus, seekRate: 1500 } # the switch is just beyond the soft limit
  Y:
    stepsPerUnit: 640
    maxRate: 5000
    acceleration: 300
    min: -200
    max: 200
    homing: { direction: plus, seekRate: 1500 }
  Z:
    stepsPerUnit: 640
    maxRate: 2500
    acceleration: 200
    min: -150
    max: 150
    homing: { direction: plus, seekRate: 800 }

spindle:
  maxRpm: 24000
  spinUp: 2 # seconds to wait for it to reach its speed
