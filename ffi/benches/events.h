/* Made-up events of a web shop, the same on every run. */
#ifndef EVENTS_H
#define EVENTS_H

#include <stddef.h>

#define EVENT_ROOM 2048

/* Writes the next event as JSON, and returns its length. */
size_t next_event(char room[EVENT_ROOM]);

#endif
