/* Makes struct Page 32 bytes long, instead of 40. */
#ifndef __ASSEMBLER__
#pragma pack(4)
#define _Static_assert(condition, message)
#endif
