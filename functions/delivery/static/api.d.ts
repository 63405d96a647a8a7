// The API's shapes for the pages' scripts. `make check` generates "openapi" from openapi.json.

import type { components } from "openapi";

/** Such as `Schema<"v2.Photo">`. */
export type Schema<Name extends keyof components["schemas"]> = components["schemas"][Name];
