/** Shows the API's OpenAPI document with Swagger UI, at /docs. */
import "swagger-ui-dist/swagger-ui.css";
import SwaggerUI from "swagger-ui-dist/swagger-ui-bundle.js";

const domNode = document.getElementById("reference");

// With a validator, Swagger UI would call a host of its makers.
SwaggerUI({ domNode, url: domNode?.dataset.url, validatorUrl: null, defaultModelsExpandDepth: 0 });
