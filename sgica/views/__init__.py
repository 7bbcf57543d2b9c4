"""What each picture shows, and the sentence under it. Nothing here draws."""
