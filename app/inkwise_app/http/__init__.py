"""What the service and `inkwise review` share as HTTP servers."""
