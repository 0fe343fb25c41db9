"""How an API process keeps below its ceiling of memory, and gives each tenant a fair part of all that it has."""
