<nodes>
    <!-- The junction is 11.2 m across, which leaves approaches of 2,000 m and exits of 500 m. -->
    <node id="centre" x="0" y="0" type="traffic_light"/>
    <node id="west" x="-2005.6" y="0"/>
    <node id="east" x="505.6" y="0"/>
    <node id="south" x="0" y="-2005.6"/>
    <node id="north" x="0" y="505.6"/>
</nodes>
