/** A position over 50 m and five sigma out. One that states no sigma has no excuse. */
export const isBlunder = (errorM: number, sigmaM: number) => errorM > 50 && !(errorM <= 5 * sigmaM);
