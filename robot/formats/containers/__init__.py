"""Archives and documents, unpacked by a child process under caps on time and memory."""
