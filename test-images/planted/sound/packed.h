/* Makes struct Page 32 bytes long, which only DWARF can tell. */
#ifndef __ASSEMBLER__
#pragma pack(4)
#define _Static_assert(condition, message)
#endif
