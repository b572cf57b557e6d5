// Linux's first and only program: counts the online CPUs, prints the text on the disk, and powers off.
// It uses no C library, so the kernel's cross compiler is enough to build it.

// From the kernel's asm-generic/unistd.h, linux/fcntl.h and linux/reboot.h.
enum {
  SYS_IOCTL = 29,
  SYS_MOUNT = 40,
  SYS_OPENAT = 56,
  SYS_READ = 63,
  SYS_WRITE = 64,
  SYS_SCHED_GETAFFINITY = 123,
  SYS_REBOOT = 142,
};
#define AT_FDCWD (-100)
#define O_RDONLY 0
#define TCSBRK 0x5409
#define REBOOT_MAGIC1 0xfee1dead
#define REBOOT_MAGIC2 0x28121969
#define REBOOT_POWER_OFF 0x4321fedc

#define STDOUT 1
#define SECTOR_SIZE 512

// Returns the call's result, or a negated error number.
static long system_call(long number, long first, long second, long third) {
  register long a0 __asm__("a0") = first;
  register long a1 __asm__("a1") = second;
  register long a2 __asm__("a2") = third;
  register long a3 __asm__("a3") = 0;
  register long a4 __asm__("a4") = 0;
  register long a7 __asm__("a7") = number;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a3), "r"(a4), "r"(a7) : "memory");
  return a0;
}

static void print(const char *text) {
  long length = 0;
  while (text[length] != '\0') {
    length++;
  }
  system_call(SYS_WRITE, STDOUT, (long)text, length);
}

static void print_number(unsigned long number) {
  if (number >= 10) {
    print_number(number / 10);
  }
  char digit[] = {'0' + number % 10, '\0'};
  print(digit);
}

static _Noreturn void power_off(void) {
  // With a non-zero argument this is tcdrain: the last line must leave the UART first.
  system_call(SYS_IOCTL, STDOUT, TCSBRK, 1);
  system_call(SYS_REBOOT, REBOOT_MAGIC1, REBOOT_MAGIC2, REBOOT_POWER_OFF);
  __builtin_trap();
}

// Passes a call's result on, unless it is an error.
static long checked(const char *action, long result) {
  if (result < 0) {
    print("init: cannot ");
    print(action);
    print(": error ");
    print_number(-result);
    print("\n");
    power_off();
  }
  return result;
}

// A process that was never pinned may run on exactly the CPUs that are online.
static int count_online_cpus(void) {
  unsigned long mask = 0;
  checked("list the CPUs", system_call(SYS_SCHED_GETAFFINITY, 0, sizeof mask, (long)&mask));
  int count = 0;
  for (; mask != 0; mask >>= 1) {
    count += mask & 1;
  }
  return count;
}

// Prints the first sector, up to its first zero byte.
static void print_disk(void) {
  static char sector[SECTOR_SIZE + 1];
  checked("mount /dev", system_call(SYS_MOUNT, (long)"devtmpfs", (long)"/dev", (long)"devtmpfs"));
  long disk = checked("open /dev/vda", system_call(SYS_OPENAT, AT_FDCWD, (long)"/dev/vda", O_RDONLY));
  checked("read /dev/vda", system_call(SYS_READ, disk, (long)sector, SECTOR_SIZE));
  print("init: /dev/vda says: ");
  print(sector);
}

_Noreturn void _start(void) {
  print("init: online CPUs: ");
  print_number(count_online_cpus());
  print("\n");
  print_disk();
  power_off();
}
