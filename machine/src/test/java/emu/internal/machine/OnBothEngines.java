package emu.internal.machine;

import emu.internal.core.EngineMode;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A test that takes an {@link EngineMode}, and runs interpreted and then compiled. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@EnumSource(
    value = EngineMode.class,
    names = {"INTERPRETER", "JIT"})
public @interface OnBothEngines {}
