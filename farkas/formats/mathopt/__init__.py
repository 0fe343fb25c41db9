"""OR-Tools MathOpt's remote solve messages, in the JSON form of protocol buffers."""
