"""What the user asks for: flags, policies, settings and input."""
