"""The judges' side: the digest, warnings, links and their tokens, protests, and carrying decisions out."""
