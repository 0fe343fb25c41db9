"""A clerk is a process that does the heavy part of one request, under a hard limit on its memory."""
