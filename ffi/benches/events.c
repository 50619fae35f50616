#include "events.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

#define PICK(list, number) (list)[(number) % (sizeof(list) / sizeof *(list))]
#define POPULAR(list) (list)[popular(sizeof(list) / sizeof *(list))]

static const char *const FIRST[] = {"ada",   "bo",   "chen", "dara",  "emil", "fatima",
                                    "goran", "hana", "ivo",  "jun",   "kofi", "lena",
                                    "mateo", "nia",  "omar", "priya", "rosa"};
static const char *const LAST[] = {"silva",  "kim",   "novak", "okafor", "larsen", "tanaka",
                                   "haddad", "rossi", "meyer", "dubois", "singh"};
static const char *const PLACES[] = {"US", "DE", "GB", "IN", "BR", "JP", "FR", "NG", "SE"};
static const char *const PLANS[] = {"free", "free", "free", "plus", "team"};
static const char *const WORDS[] = {
    "oak",   "lamp",   "desk",  "linen",  "chair",  "blue",   "small", "shelf",  "wool",   "rug",
    "steel", "kettle", "glass", "garden", "walnut", "mirror", "clock", "basket", "cotton", "stool"};
static const char *const TYPES[] = {"page_view", "search", "add_to_cart", "purchase", "error"};
static const char *const AGENTS[] = {
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/%u.0",
    "Mozilla/5.0 (iPhone; CPU iPhone OS 17_4 like Mac OS X) Mobile/15E%u",
    "Mozilla/5.0 (X11; Linux x86_64) Firefox/%u.0",
    "ShopApp/4.%u (Android 14)",
};

/* SplitMix64's finalizer. */
static uint64_t mix(uint64_t bits) {
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

static unsigned below(size_t bound) {
    static uint64_t state;
    return (unsigned)(mix(state += 0x9e3779b97f4a7c15) % bound);
}

/* Small numbers are the likelier. */
static unsigned popular(size_t bound) {
    return below(below(bound) + 1);
}

static char *start, *end;

static void put(const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    end += vsnprintf(end, (size_t)(start + EVENT_ROOM - end), pattern, arguments);
    va_end(arguments);
}

static void put_item(void) {
    unsigned item = popular(3000), traits = (unsigned)mix(item);
    put("{\"sku\":\"SKU-%05u\",\"title\":\"%s %s\",", traits % 100000, PICK(WORDS, traits),
        PICK(WORDS, traits >> 8));
    put("\"price\":%u.99,\"quantity\":%u}", traits % 211, 1 + popular(3));
}

static void put_details(unsigned type) {
    switch (type) {
        case 0:
            put("\"page\":\"/products/%s", POPULAR(WORDS));
            put("/%u\"", popular(3000));
            break;
        case 1:
            put("\"query\":\"%s", POPULAR(WORDS));
            put(" %s\"", POPULAR(WORDS));
            put(",\"hits\":%u", popular(400));
            break;
        case 2:
        case 3:
            put("\"items\":[");
            for (unsigned left = type == 2 ? 1 : 1 + popular(5); left > 0; left--) {
                put_item();
                put(left > 1 ? "," : "]");
            }
            break;
        default:
            put("\"error\":{\"status\":50%u,\"message\":\"upstream timed out\",\"retry\":true}",
                popular(4));
    }
}

size_t next_event(char room[EVENT_ROOM]) {
    static unsigned id, clock_ms;
    start = end = room;
    clock_ms += below(1200);
    unsigned seconds = clock_ms / 1000, user = popular(20000), type = popular(5);
    unsigned traits = (unsigned)mix(user + 1);
    put("{\"id\":%u,\"time\":\"2025-03-%02uT%02u:%02u:%02u.%03uZ\",", id++, 1 + seconds / 86400,
        seconds / 3600 % 24, seconds / 60 % 60, seconds % 60, clock_ms % 1000);
    put("\"type\":\"%s\",\"user\":{\"id\":%u,\"name\":\"%s.%s\",", TYPES[type], 100000 + user,
        PICK(FIRST, traits), PICK(LAST, traits));
    put("\"country\":\"%s\",\"plan\":\"%s\"},", PICK(PLACES, traits), PICK(PLANS, traits));
    put("\"session\":\"%016llx\",", (unsigned long long)mix(traits + seconds / 1800));
    put("\"client\":{\"ip\":\"10.%u.%u.%u\",\"agent\":\"", traits >> 24, traits >> 16 & 255,
        traits >> 8 & 255);
    put(PICK(AGENTS, traits), 118 + traits % 7);
    put("\"},");
    put_details(type);
    put(",\"latency_ms\":%u", popular(900));
    put(".%u}", below(10));
    return (size_t)(end - start);
}
