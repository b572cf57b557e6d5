/* The allocators' self-checks. Each starts and ends with every page free. */
#pragma once

/* What must hold for any page allocator. */
void basic_check(void);

void first_fit_check(void);
void best_fit_check(void);
void buddy_check(void);
void slub_check(void);
