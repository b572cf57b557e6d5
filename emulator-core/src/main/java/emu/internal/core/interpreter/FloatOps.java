package emu.internal.core.interpreter;

import emu.internal.core.fpu.FloatUnit;
import emu.internal.core.isa.Op;

/** Which operation of the floating-point unit each instruction is. */
public final class FloatOps {
  /** A single sits in a 64-bit register under 32 ones, which make it a NaN as a double. */
  public static final long SINGLE_BOX = 0xffffffff00000000L;

  public static final int LAST_ROUNDING_MODE = 4;

  private FloatOps() {}

  static long apply(FloatUnit fpu, Op op, long a, long b, long c, int rm) {
    return switch (op) {
      case FADD_S -> fpu.addS(a, b, rm);
      case FSUB_S -> fpu.subS(a, b, rm);
      case FMUL_S -> fpu.mulS(a, b, rm);
      case FDIV_S -> fpu.divS(a, b, rm);
      case FSQRT_S -> fpu.sqrtS(a, rm);
      case FMADD_S -> fpu.maddS(a, b, c, rm);
      case FMSUB_S -> fpu.msubS(a, b, c, rm);
      case FNMSUB_S -> fpu.nmsubS(a, b, c, rm);
      case FNMADD_S -> fpu.nmaddS(a, b, c, rm);
      case FSGNJ_S -> fpu.sgnjS(a, b);
      case FSGNJN_S -> fpu.sgnjnS(a, b);
      case FSGNJX_S -> fpu.sgnjxS(a, b);
      case FMIN_S -> fpu.minS(a, b);
      case FMAX_S -> fpu.maxS(a, b);
      case FEQ_S -> fpu.eqS(a, b);
      case FLT_S -> fpu.ltS(a, b);
      case FLE_S -> fpu.leS(a, b);
      case FCLASS_S -> fpu.classifyS(a);
      case FCVT_W_S -> fpu.toIntS(a, rm);
      case FCVT_S_W -> fpu.fromIntS(a, rm);
      case FCVT_WU_S -> fpu.toUnsignedIntS(a, rm);
      case FCVT_S_WU -> fpu.fromUnsignedIntS(a, rm);
      case FCVT_L_S -> fpu.toLongS(a, rm);
      case FCVT_S_L -> fpu.fromLongS(a, rm);
      case FCVT_LU_S -> fpu.toUnsignedLongS(a, rm);
      case FCVT_S_LU -> fpu.fromUnsignedLongS(a, rm);
      case FADD_D -> fpu.addD(a, b, rm);
      case FSUB_D -> fpu.subD(a, b, rm);
      case FMUL_D -> fpu.mulD(a, b, rm);
      case FDIV_D -> fpu.divD(a, b, rm);
      case FSQRT_D -> fpu.sqrtD(a, rm);
      case FMADD_D -> fpu.maddD(a, b, c, rm);
      case FMSUB_D -> fpu.msubD(a, b, c, rm);
      case FNMSUB_D -> fpu.nmsubD(a, b, c, rm);
      case FNMADD_D -> fpu.nmaddD(a, b, c, rm);
      case FSGNJ_D -> fpu.sgnjD(a, b);
      case FSGNJN_D -> fpu.sgnjnD(a, b);
      case FSGNJX_D -> fpu.sgnjxD(a, b);
      case FMIN_D -> fpu.minD(a, b);
      case FMAX_D -> fpu.maxD(a, b);
      case FEQ_D -> fpu.eqD(a, b);
      case FLT_D -> fpu.ltD(a, b);
      case FLE_D -> fpu.leD(a, b);
      case FCLASS_D -> fpu.classifyD(a);
      case FCVT_W_D -> fpu.toIntD(a, rm);
      case FCVT_D_W -> fpu.fromIntD(a, rm);
      case FCVT_WU_D -> fpu.toUnsignedIntD(a, rm);
      case FCVT_D_WU -> fpu.fromUnsignedIntD(a, rm);
      case FCVT_L_D -> fpu.toLongD(a, rm);
      case FCVT_D_L -> fpu.fromLongD(a, rm);
      case FCVT_LU_D -> fpu.toUnsignedLongD(a, rm);
      case FCVT_D_LU -> fpu.fromUnsignedLongD(a, rm);
      case FCVT_S_D -> fpu.narrowD(a, rm);
      case FCVT_D_S -> fpu.widenS(a, rm);
      case FMV_X_W -> (int) a;
      case FMV_W_X -> a | SINGLE_BOX;
      case FMV_X_D, FMV_D_X -> a;
      default -> throw new IllegalArgumentException(op.name());
    };
  }
}
