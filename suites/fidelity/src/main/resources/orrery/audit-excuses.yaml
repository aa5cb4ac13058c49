# Faults that no outside observer could tell from a sound unit, by model, each with the reason.
lcd2041-legacy: &nothing-to-read
  slow-i2c-read:5000: it has nothing to read over I²C, so a read gives the same byte however soon it comes
vfd2041: *nothing-to-read
lcd4041: *nothing-to-read
