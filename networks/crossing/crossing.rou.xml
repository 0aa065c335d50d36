<routes>
    <vType id="car" vClass="passenger" length="5" width="1.8" accel="4" decel="4" maxSpeed="20" tau="0.5" minGap="1" sigma="0" speedDev="0" emissionClass="HBEFA4/PC_petrol_Euro-6d" guiShape="passenger" color="0,114,178"/>
    <vType id="truck" vClass="truck" length="10" width="2.4" accel="2" decel="2" maxSpeed="20" tau="0.5" minGap="1" sigma="0" speedDev="0" emissionClass="HBEFA4/RT_gt14-20t_Euro-VI_A-C" guiShape="truck" color="213,94,0"/>
    <route id="west" edges="west east"/>
    <route id="south" edges="south north"/>
    <!-- Demand for plain SUMO and for your own loop. `sumo-platoon run` puts the paper's arrival process in its place. -->
    <vTypeDistribution id="mix" vTypes="car truck" probabilities="0.6 0.4"/>
    <flow id="west" type="mix" route="west" end="3600" period="exp(0.25)" departPos="0" departSpeed="desired"/>
    <flow id="south" type="mix" route="south" end="3600" period="exp(0.25)" departPos="0" departSpeed="desired"/>
</routes>
