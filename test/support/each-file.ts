import { afterAll } from "vitest";
import { cleanUp } from "./tools.js";

afterAll(cleanUp);
