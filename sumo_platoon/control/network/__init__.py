"""The map: lanes, links, crossings and the rules of the road, from the network file."""
