import type { Family } from "./family.js";
import { stbcFamily } from "./stbc/family.js";

export const FAMILIES: readonly Family[] = [stbcFamily];
