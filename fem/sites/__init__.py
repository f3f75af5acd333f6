"""Where each check is made. A probe reads forces at *places*; a check is made at *sites*, each of one or more
places."""
