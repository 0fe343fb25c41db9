"""The same LP restated: scaled, as halfspaces, in standard form, inside a box, or with some of its rows."""
