<additional>
    <!-- The control regions: lane-area detectors that end at the stop line. -->
    <laneAreaDetector id="platoon_west_0" lane="west_0" pos="1400" endPos="2000" file="NUL"/>
    <laneAreaDetector id="platoon_south_0" lane="south_0" pos="1400" endPos="2000" file="NUL"/>
</additional>
