import { RAD_PER_DEG, SEMI_MAJOR_M, toEcef, toGeodetic, type Ecef } from '../engine/geodesy/ellipsoid';

export interface Point {
  eastM: number;
  northM: number;
}

interface LonLat {
  lonDeg: number;
  latDeg: number;
}

/** The plane that touches the Earth at the town's centre. Lengths on it are true to 0.01% up to 90 km from there. */
export class Plane {
  private readonly origin: Ecef;
  private readonly sinLon: number;
  private readonly cosLon: number;
  private readonly sinLat: number;
  private readonly cosLat: number;

  constructor({ lonDeg, latDeg }: LonLat) {
    this.origin = toEcef(lonDeg, latDeg, 0);
    this.sinLon = Math.sin(lonDeg * RAD_PER_DEG);
    this.cosLon = Math.cos(lonDeg * RAD_PER_DEG);
    this.sinLat = Math.sin(latDeg * RAD_PER_DEG);
    this.cosLat = Math.cos(latDeg * RAD_PER_DEG);
  }

  /** The vector between two Earth-fixed positions, in the plane's axes. */
  vector(from: Ecef, to: Ecef): Point & { upM: number } {
    const dxM = to.xM - from.xM;
    const dyM = to.yM - from.yM;
    const dzM = to.zM - from.zM;
    const outwardM = this.cosLon * dxM + this.sinLon * dyM;
    return {
      eastM: this.cosLon * dyM - this.sinLon * dxM,
      northM: this.cosLat * dzM - this.sinLat * outwardM,
      upM: this.cosLat * outwardM + this.sinLat * dzM,
    };
  }

  toPoint(lonDeg: number, latDeg: number): Point {
    const { eastM, northM } = this.vector(this.origin, toEcef(lonDeg, latDeg, 0));
    return { eastM, northM };
  }

  toLonLat({ eastM, northM }: Point): LonLat {
    const upM = -(eastM * eastM + northM * northM) / (2 * SEMI_MAJOR_M);
    const outwardM = this.cosLat * upM - this.sinLat * northM;
    return toGeodetic(
      this.origin.xM + this.cosLon * outwardM - this.sinLon * eastM,
      this.origin.yM + this.sinLon * outwardM + this.cosLon * eastM,
      this.origin.zM + this.sinLat * upM + this.cosLat * northM,
    );
  }
}
