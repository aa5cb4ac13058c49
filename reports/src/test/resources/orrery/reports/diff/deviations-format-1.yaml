format: 1
deviations:
  - model: LCD2041
    firmware: [0x57, 0x58]
    case: replies/module-type
    reason: Answers with the type of the keypad version.
    failures:
      - step: expect reply 0x05
        observed: "09"
  - model: lcd2041
    firmware: any
    case: text/scroll
    reason: Scrolls later, as agreed with the supplier.
