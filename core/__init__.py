"""Arrays in, arrays out: no Qt, device, file or clock."""
