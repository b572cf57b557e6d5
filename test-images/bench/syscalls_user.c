/* Two processes pass messages back and forth. */
#include "bench.h"
#include "syscall.h"
#include "syscalls.h"

void producer(long messages) {
    uint64_t seed = 1, checksum = 0, message[2];
    for (long i = 0; i < messages; i++) {
        message[0] = random_next(&seed);
        message[1] = syscall(SYS_GETPID, 0, 0);
        syscall(SYS_SEND, (long)message, sizeof message);
        syscall(SYS_RECEIVE, (long)message, sizeof message);
        checksum = mix(checksum, message[0] + message[1]);
    }
    syscall(SYS_EXIT, checksum, 0);
}

void consumer(long messages) {
    uint64_t checksum = 0, message[2];
    for (long i = 0; i < messages; i++) {
        syscall(SYS_RECEIVE, (long)message, sizeof message);
        checksum = mix(checksum, message[0] + message[1]);
        message[0] = checksum;
        message[1] = syscall(SYS_GETPID, 0, 0);
        syscall(SYS_SEND, (long)message, sizeof message);
    }
    syscall(SYS_EXIT, checksum, 0);
}
