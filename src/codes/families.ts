import { constellationFamily } from "./constellation/family.js";
import type { Family } from "./contract/family.js";
import { grassmannianFamily } from "./grassmannian/family.js";
import { mdsFamily } from "./mds/family.js";
import { multilevelFamily } from "./multilevel/family.js";
import { rotationFamily } from "./rotation/family.js";
import { stbcFamily } from "./stbc/family.js";
import { trellisFamily } from "./trellis/family.js";

export const FAMILIES: readonly Family[] = [
  stbcFamily,
  mdsFamily,
  rotationFamily,
  trellisFamily,
  multilevelFamily,
  grassmannianFamily,
  constellationFamily,
];
