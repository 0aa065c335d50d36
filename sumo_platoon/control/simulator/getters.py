"""All that is ever read in a step."""

from traci import constants as tc

from sumo_platoon.control.simulator.channel import Getter

TIME = Getter("simulation", "getTime", tc.VAR_TIME)
NAMES = Getter("vehicle", "getIDList", tc.TRACI_ID_LIST)
COUNT = Getter("vehicle", "getIDCount", tc.ID_COUNT)
DEPARTED = Getter("simulation", "getDepartedNumber", tc.VAR_DEPARTED_VEHICLES_NUMBER)
ARRIVED = Getter("simulation", "getArrivedNumber", tc.VAR_ARRIVED_VEHICLES_NUMBER)
LIFTED = Getter("simulation", "getStartingTeleportIDList", tc.VAR_TELEPORT_STARTING_VEHICLES_IDS)
LANDED = Getter("simulation", "getEndingTeleportIDList", tc.VAR_TELEPORT_ENDING_VEHICLES_IDS)
UNPARKED = Getter(
    "simulation", "getParkingEndingVehiclesIDList", tc.VAR_PARKING_ENDING_VEHICLES_IDS
)

LANE = Getter("vehicle", "getLaneID", tc.VAR_LANE_ID)
POSITION = Getter("vehicle", "getLanePosition", tc.VAR_LANEPOSITION)
LATERAL = Getter("vehicle", "getLateralLanePosition", tc.VAR_LANEPOSITION_LAT)
SPEED = Getter("vehicle", "getSpeed", tc.VAR_SPEED)
OWN_SPEED = Getter("vehicle", "getSpeedWithoutTraCI", tc.VAR_SPEED_WITHOUT_TRACI)
PLACE = Getter("vehicle", "getPosition", tc.VAR_POSITION)
ANGLE = Getter("vehicle", "getAngle", tc.VAR_ANGLE)
ACCELERATION = Getter("vehicle", "getAcceleration", tc.VAR_ACCELERATION)
ALLOWED_SPEED = Getter("vehicle", "getAllowedSpeed", tc.VAR_ALLOWED_SPEED)
SPEED_FACTOR = Getter("vehicle", "getSpeedFactor", tc.VAR_SPEED_FACTOR)
SPEED_MODE = Getter("vehicle", "getSpeedMode", tc.VAR_SPEEDSETMODE)
LANE_MODE = Getter("vehicle", "getLaneChangeMode", tc.VAR_LANECHANGE_MODE)
ACTION_STEP = Getter("vehicle", "getActionStepLength", tc.VAR_ACTIONSTEPLENGTH)

TYPE = Getter("vehicle", "getTypeID", tc.VAR_TYPE)
TRAITS = (
    Getter("vehicle", "getLength", tc.VAR_LENGTH),
    Getter("vehicle", "getAccel", tc.VAR_ACCEL),
    Getter("vehicle", "getDecel", tc.VAR_DECEL),
    Getter("vehicle", "getWidth", tc.VAR_WIDTH),
    Getter("vehicle", "getEmergencyDecel", tc.VAR_EMERGENCY_DECEL),
    Getter("vehicle", "getMinGap", tc.VAR_MINGAP),
    Getter("vehicle", "getTau", tc.VAR_TAU),
    Getter("vehicle", "getMaxSpeed", tc.VAR_MAXSPEED),
    Getter("vehicle", "getVehicleClass", tc.VAR_VEHICLECLASS),
)

ROUTE_ID = Getter("vehicle", "getRouteID", tc.VAR_ROUTE_ID)
ROUTE = Getter("vehicle", "getRoute", tc.VAR_EDGES)
ROUTE_INDEX = Getter("vehicle", "getRouteIndex", tc.VAR_ROUTE_INDEX)
BEST_LANES = Getter("vehicle", "getBestLanes", tc.VAR_BEST_LANES)
NEXT_LINKS = Getter("vehicle", "getNextLinks", tc.VAR_NEXT_LINKS)
NEXT_STOP = Getter("vehicle", "getStops", tc.VAR_NEXT_STOPS2, argument=1)

LIMIT = Getter("lane", "getMaxSpeed", tc.VAR_MAXSPEED)
CLOSED_TO = Getter("lane", "getDisallowed", tc.LANE_DISALLOWED)
PENDING = Getter("edge", "getPendingVehicles", tc.VAR_PENDING_VEHICLES)
PEOPLE_ON = Getter("edge", "getLastStepPersonIDs", tc.LAST_STEP_PERSON_ID_LIST)
PERSON_POSITION = Getter("person", "getLanePosition", tc.VAR_LANEPOSITION)
PERSON_PLACE = Getter("person", "getPosition", tc.VAR_POSITION)
PERSON_SPEED = Getter("person", "getSpeed", tc.VAR_SPEED)
NEXT_EDGE = Getter("person", "getNextEdge", tc.VAR_NEXT_EDGE)
PEOPLE = Getter("person", "getIDCount", tc.ID_COUNT)
