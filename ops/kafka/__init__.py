"""A real single-node Apache Kafka from Maven artifacts. Needs Java 17 and Maven, and no Docker."""
