"""The HTTP API: `server` starts it, `app` lists its routes, and `service` is what they share."""
