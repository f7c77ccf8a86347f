"""NI devices, through the nidaqmx package, which is loaded only when one is looked for."""
