<routes>
    <vType id="car" vClass="passenger" length="5" width="1.8" accel="2.6" decel="4.5" tau="0.5" minGap="1" sigma="0" speedDev="0" emissionClass="HBEFA4/PC_petrol_Euro-6d" guiShape="passenger" color="0,114,178"/>
    <vType id="truck" vClass="truck" length="10" width="2.4" accel="1.3" decel="3" tau="0.5" minGap="1" sigma="0" speedDev="0" emissionClass="HBEFA4/RT_gt14-20t_Euro-VI_A-C" guiShape="truck" color="213,94,0"/>
    <vType id="bus" vClass="bus" length="12" width="2.5" accel="1.2" decel="3" tau="0.5" minGap="1" sigma="0" speedDev="0" emissionClass="HBEFA4/UBus_Std_gt15-18t_Euro-VI_A-C" guiShape="bus" color="0,158,115"/>
    <vTypeDistribution id="mix" vTypes="car truck bus" probabilities="0.85 0.1 0.05"/>
    <route id="north-right" edges="north west.exit"/>
    <route id="north-straight" edges="north south.exit"/>
    <route id="north-left" edges="north east.exit"/>
    <route id="east-right" edges="east north.exit"/>
    <route id="east-straight" edges="east west.exit"/>
    <route id="east-left" edges="east south.exit"/>
    <route id="south-right" edges="south east.exit"/>
    <route id="south-straight" edges="south north.exit"/>
    <route id="south-left" edges="south west.exit"/>
    <route id="west-right" edges="west south.exit"/>
    <route id="west-straight" edges="west east.exit"/>
    <route id="west-left" edges="west north.exit"/>
    <!-- 0.16 vehicles a second on each arm: 60% go straight on, 20% turn each way. -->
    <flow id="north-right" type="mix" route="north-right" end="3600" period="exp(0.032)" departLane="best" departSpeed="desired"/>
    <flow id="north-straight" type="mix" route="north-straight" end="3600" period="exp(0.096)" departLane="best" departSpeed="desired"/>
    <flow id="north-left" type="mix" route="north-left" end="3600" period="exp(0.032)" departLane="best" departSpeed="desired"/>
    <flow id="east-right" type="mix" route="east-right" end="3600" period="exp(0.032)" departLane="best" departSpeed="desired"/>
    <flow id="east-straight" type="mix" route="east-straight" end="3600" period="exp(0.096)" departLane="best" departSpeed="desired"/>
    <flow id="east-left" type="mix" route="east-left" end="3600" period="exp(0.032)" departLane="best" departSpeed="desired"/>
    <flow id="south-right" type="mix" route="south-right" end="3600" period="exp(0.032)" departLane="best" departSpeed="desired"/>
    <flow id="south-straight" type="mix" route="south-straight" end="3600" period="exp(0.096)" departLane="best" departSpeed="desired"/>
    <flow id="south-left" type="mix" route="south-left" end="3600" period="exp(0.032)" departLane="best" departSpeed="desired"/>
    <flow id="west-right" type="mix" route="west-right" end="3600" period="exp(0.032)" departLane="best" departSpeed="desired"/>
    <flow id="west-straight" type="mix" route="west-straight" end="3600" period="exp(0.096)" departLane="best" departSpeed="desired"/>
    <flow id="west-left" type="mix" route="west-left" end="3600" period="exp(0.032)" departLane="best" departSpeed="desired"/>
</routes>
