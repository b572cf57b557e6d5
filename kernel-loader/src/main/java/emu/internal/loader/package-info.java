/**
 * Turns a file into the bytes to put in RAM. Start at {@link emu.internal.loader.ImageLoader}.
 *
 * <p>A plain raw or ELF file is on the start-up path, so the classes that it needs avoid lambdas,
 * NIO channels and Commons Compress.
 */
package emu.internal.loader;
