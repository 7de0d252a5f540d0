"""From failures to suspects: deviations, correction sets, spectra and their ranking. Start at `diagnosis.py`."""
