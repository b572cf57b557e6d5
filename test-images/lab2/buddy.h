#pragma once

/* A block of order k has 2^k pages. The largest is 4 MiB. */
#define MAX_ORDER 10
