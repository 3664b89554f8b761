import type { Ecef } from '../geodesy/ellipsoid';

/** Weighted least squares in three unknowns, gathered one equation at a time. */
export class NormalEquations {
  private xx = 0;
  private xy = 0;
  private xz = 0;
  private yy = 0;
  private yz = 0;
  private zz = 0;
  private xv = 0;
  private yv = 0;
  private zv = 0;
  private vv = 0;

  /** Adds the equation (x, y, z) · step = valueM. */
  add(x: number, y: number, z: number, valueM: number, weight: number): void {
    this.xx += weight * x * x;
    this.xy += weight * x * y;
    this.xz += weight * x * z;
    this.yy += weight * y * y;
    this.yz += weight * y * z;
    this.zz += weight * z * z;
    this.xv += weight * x * valueM;
    this.yv += weight * y * valueM;
    this.zv += weight * z * valueM;
    this.vv += weight * valueM * valueM;
  }

  /** The step, its dilution of precision, and the root of the sum of squared residuals. Undefined when singular. */
  solve(): (Ecef & { dop: number; misfitM: number }) | undefined {
    const { xx, xy, xz, yy, yz, zz, xv, yv, zv } = this;
    const cofactorXX = yy * zz - yz * yz;
    const cofactorXY = xz * yz - xy * zz;
    const cofactorXZ = xy * yz - xz * yy;
    const cofactorYY = xx * zz - xz * xz;
    const cofactorYZ = xy * xz - xx * yz;
    const cofactorZZ = xx * yy - xy * xy;
    const determinant = xx * cofactorXX + xy * cofactorXY + xz * cofactorXZ;
    if (!(determinant > 1e-14)) return undefined;
    const xM = (cofactorXX * xv + cofactorXY * yv + cofactorXZ * zv) / determinant;
    const yM = (cofactorXY * xv + cofactorYY * yv + cofactorYZ * zv) / determinant;
    const zM = (cofactorXZ * xv + cofactorYZ * yv + cofactorZZ * zv) / determinant;
    return {
      xM,
      yM,
      zM,
      dop: Math.sqrt((cofactorXX + cofactorYY + cofactorZZ) / determinant),
      misfitM: Math.sqrt(Math.max(0, this.vv - xM * xv - yM * yv - zM * zv)),
    };
  }
}
