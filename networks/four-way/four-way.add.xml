<additional>
    <!-- The control regions: lane-area detectors that end at the stop line. -->
    <laneAreaDetector id="platoon_north_0" lane="north_0" pos="100" endPos="400" file="NUL"/>
    <laneAreaDetector id="platoon_north_1" lane="north_1" pos="100" endPos="400" file="NUL"/>
    <laneAreaDetector id="platoon_east_0" lane="east_0" pos="100" endPos="400" file="NUL"/>
    <laneAreaDetector id="platoon_east_1" lane="east_1" pos="100" endPos="400" file="NUL"/>
    <laneAreaDetector id="platoon_south_0" lane="south_0" pos="100" endPos="400" file="NUL"/>
    <laneAreaDetector id="platoon_south_1" lane="south_1" pos="100" endPos="400" file="NUL"/>
    <laneAreaDetector id="platoon_west_0" lane="west_0" pos="100" endPos="400" file="NUL"/>
    <laneAreaDetector id="platoon_west_1" lane="west_1" pos="100" endPos="400" file="NUL"/>
</additional>
