const holder = document.getElementById("api-browser");

// Without `validatorUrl: null`, Swagger UI asks another host to check the schema.
window.SwaggerUIBundle({ domNode: holder, url: holder.dataset.schema, validatorUrl: null });
