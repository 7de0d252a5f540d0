- id: locfaults
  name: locfaults
  description: Check JML contracts, and show the lines that break them.
  entry: locfaults check
  language: python
  files: '\.(java|jml)$'
  # One call for all the files: locfaults spreads them over the cores itself, and prints one summary.
  require_serial: true
